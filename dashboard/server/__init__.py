"""Who may reach the dashboard, and through what."""
