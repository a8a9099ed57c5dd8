"""Files and feeds in, a routing network out."""
