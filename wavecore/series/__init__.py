"""Steps that several tests share. Each works over the last axis of an array."""
