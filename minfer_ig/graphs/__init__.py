"""From whatever the user holds to flat, labelled adjacency lists."""
