module bindings

go 1.19
