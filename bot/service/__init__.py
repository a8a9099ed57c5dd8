"""The long-running bot: durable queues between Telegram and the conversation, and its upkeep."""
