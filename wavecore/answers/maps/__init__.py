"""When, and at what scale? Maps of power and coherence, their patches, and their words."""
