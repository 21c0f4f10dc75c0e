"""Published unit-root tests, one module a method."""
