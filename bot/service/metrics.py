"""What /metrics shows. No label holds anything of a rider's."""

from prometheus_client import Counter, Gauge, Histogram

UPDATES = Counter(
    "huancheng_updates", "Updates and due records, by event and outcome", ["event", "outcome"]
)
UPDATE_SECONDS = Histogram(
    "huancheng_update_seconds", "From storing an update to storing its replies"
)
DELIVERIES = Counter("huancheng_deliveries", "Attempts to deliver a reply, by outcome", ["outcome"])
BACKLOG = Gauge("huancheng_backlog", "Unfinished jobs of all replicas", ["queue"])
