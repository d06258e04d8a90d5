"""What the readers and the writer of one program share, since none of them may import another."""
