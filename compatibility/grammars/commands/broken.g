pub s = missing;
