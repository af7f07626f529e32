"""From a file's bytes to sheets of text, or for SSIM straight to flights."""
