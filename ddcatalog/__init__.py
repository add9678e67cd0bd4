"""Generate, store, query and draw Delaney-Dress graphs."""
