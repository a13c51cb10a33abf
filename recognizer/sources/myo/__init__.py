"""The Myo armband, through its USB dongle or the computer's own Bluetooth."""
