"""Charts. `scene` reduces a description to boxes, paths and dots; `plotly_figure` and `svg` draw those."""
