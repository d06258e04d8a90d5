"""The conventions that ETABS and SAP2000 have in common, for their readers and writers."""
