"""Does this series have a unit root?"""
