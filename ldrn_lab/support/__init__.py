"""What every layer needs: errors, limits, a progress bar, and the hook that shows a value in a notebook."""
