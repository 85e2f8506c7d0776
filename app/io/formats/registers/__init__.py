"""Owners' registers of bridges: xROAD, and the lists of prefectures and towns."""
