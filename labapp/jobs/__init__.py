"""Work that takes longer than a browser waits: its queue, its workers, and how far it has got."""
