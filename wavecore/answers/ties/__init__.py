"""Do these series move together in the long run?"""
