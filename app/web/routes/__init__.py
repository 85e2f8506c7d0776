"""One module a group of pages. Each has a `router`, and is found automatically.

A module may also list `pages.Link`s as `NAVIGATION`, for the bar on every page, and as
`CONSULTATION_LINKS`, for a consultation's result page, where `{id}` in a path is filled in.
"""
