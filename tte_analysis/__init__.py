"""Monthly techno-economic indicators: ranking, weak links, and the quality of repair, conservation and operation."""
