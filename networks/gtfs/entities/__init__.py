"""What trips refer to: agencies, stops, routes, calendars, shapes and their translations."""
