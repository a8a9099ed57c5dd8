"""The statements. Each function runs on a connection, inside its caller's transaction."""
