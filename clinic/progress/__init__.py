"""What the log says about a patient: measures, dose against plan, and who needs attention."""
