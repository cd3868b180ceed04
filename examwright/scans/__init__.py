"""From pictures of pages to what is written in each box."""
