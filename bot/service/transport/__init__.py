"""An update's way: inbox, handling, outbox, delivery. Each step is one commit."""
