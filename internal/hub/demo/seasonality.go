package demo

func seasonalityExample() example { return example{} }
