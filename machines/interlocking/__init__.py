"""The safety logic: guards, routes, the route manager, the clock and the settling loop."""
