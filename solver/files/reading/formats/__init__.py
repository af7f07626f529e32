"""From a file's bytes to grids of text, or for SSIM straight to flights."""
