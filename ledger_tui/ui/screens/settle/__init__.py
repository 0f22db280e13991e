"""The settle screen.

`screen` lays it out and pays the plan; `terms` previews and accepts a plan on other terms.
`search`, `preview` and `offers` work in the background. The other files each draw one part.
"""
