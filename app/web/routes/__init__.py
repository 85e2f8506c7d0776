"""The pages, one module for each subject. Each has a `router`, and is found automatically.

A module may also list `NavigationLink`s as `NAVIGATION`, for the bar on every page, and as
`CONSULTATION_LINKS`, for a consultation's result page, where `{id}` in a path is filled in.
"""
