"""What each finger should do next. Nothing here touches a device, a thread or a clock."""
