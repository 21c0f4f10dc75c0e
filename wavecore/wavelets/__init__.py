"""Filters, transforms, and energy and variance by scale, in Percival and Walden's conventions."""
