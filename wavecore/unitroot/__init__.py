"""Unit-root tests, one module a method, and the verdict drawn from them."""
