"""Makes the model that reads handwritten cells."""
