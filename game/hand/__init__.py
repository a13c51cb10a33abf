"""The articulated 3D hand that shows which gesture to make."""
