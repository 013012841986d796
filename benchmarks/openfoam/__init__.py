"""The benchmark cases in OpenFOAM v1912.

Costs cover the serial solver processes only (start-up and one final write included, meshing
excluded). Profiles are interpolated linearly between cell centres and boundary values.
"""
