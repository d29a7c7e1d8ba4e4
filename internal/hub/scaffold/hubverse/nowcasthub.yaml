# What hub-config/ does not say. Every key is optional.

ensemble:
  methods: [median, mean]   # the front page shows the first
  minimum: 3                # designated models, below which a location has no ensemble
