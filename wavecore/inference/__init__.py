"""Results, and the exact, simulated and resampled null distributions behind them."""
