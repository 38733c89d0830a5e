"""Training the classifiers of `page/structure` on made-up documents, which have no pixels."""
