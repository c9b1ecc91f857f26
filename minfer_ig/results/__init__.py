"""What the results of all the methods share."""
