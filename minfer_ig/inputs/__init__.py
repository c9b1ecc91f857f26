"""From whatever the user holds to `Edges`: objects in memory, tables and files."""
