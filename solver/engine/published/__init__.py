"""The methods of Guo and Cohn (2019).

docs/reference/methods.md says where we had to fill in details.
"""
