"""The TOML files of rules, costs and crews."""
