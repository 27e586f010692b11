"""The public Python functions, which `fanfold/__init__.pyi` exports."""
