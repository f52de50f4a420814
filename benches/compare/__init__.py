"""ringfold beside its peers. `benches/run` installs them and starts this package."""
