pictures_sources = []
