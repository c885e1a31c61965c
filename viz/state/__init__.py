"""What a visitor has chosen. No widgets live here."""
