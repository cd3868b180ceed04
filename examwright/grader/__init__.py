"""From what was written to marks and their statistics. Nothing here touches a file."""
