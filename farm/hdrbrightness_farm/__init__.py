"""The hdrbrightness-farm command. docs/farm.md is its manual."""
