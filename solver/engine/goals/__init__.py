"""The levels of the order of preference, each as tasks that improve the plan or its proof."""
