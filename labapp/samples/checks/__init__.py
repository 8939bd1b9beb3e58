"""What is refused or asked about, decided once for the pages, the API and imports. Nothing here writes."""
