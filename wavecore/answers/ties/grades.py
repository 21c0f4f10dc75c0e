"""The four grades of an answer on ties."""

TIED = "tied"
PERHAPS = "perhaps tied"
NO_TIE = "no tie found"
STATIONARY = "stationary"
GRADES = (TIED, PERHAPS, NO_TIE, STATIONARY)
WITH_A_TIE = (TIED, PERHAPS)
