"""What the codes and tables of ERP systems mean."""
