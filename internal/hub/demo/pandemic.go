package demo

func pandemicExample() example { return example{} }
