"""What can go wrong with stored state."""


class StorageError(Exception):
    """The database cannot do what was asked; the message says why."""


class OutageError(StorageError):
    """The database cannot be reached or written now, and may be later."""


class ConflictError(StorageError):
    """A record changed between being read and being written."""


class JobGoneError(StorageError):
    """The job was finished elsewhere, so this result of it must not be kept."""
