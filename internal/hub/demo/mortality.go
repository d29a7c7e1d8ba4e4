package demo

func mortalityExample() example { return example{} }
