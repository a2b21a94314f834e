"""Parts of an experiment, as earlier versions had them."""
