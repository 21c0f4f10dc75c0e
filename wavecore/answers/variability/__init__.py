"""Has its variability changed?"""
