"""CSV and Excel, in stages: split into cells, find the grid, judge its edges, and convert the entries."""
