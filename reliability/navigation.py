from reliability.routes import collect

ENTRIES = collect("menu")
