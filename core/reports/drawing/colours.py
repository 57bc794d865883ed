"""The colours of charts and printed forms. The tones match those of static/zveno.css."""

INK = "#18242f"
GRID = "#e3e8ee"
TONES = {"bad": "#c2382e", "warn": "#d98a0b", "good": "#23845a", "info": "#1f68a6", "muted": "#8593a3"}
PALETTE = (
    "#1f68a6", "#e08a1e", "#2a9d8f", "#8256b0", "#c94f7c", "#5aa9e6", "#7a8b22", "#8a5a3c", "#34425a", "#b9a11c",
)  # fmt: skip


def tint(colour: str, strength: float) -> str:
    """The colour mixed with white: 0 is white, 1 the colour itself."""
    channels = (int(colour[index : index + 2], 16) for index in (1, 3, 5))
    return "#" + "".join(f"{round(255 - (255 - channel) * strength):02x}" for channel in channels)
