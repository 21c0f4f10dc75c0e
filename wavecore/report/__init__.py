"""Settings, plain-language readings, exports and the saved analysis. All text here is plain."""
