from .cli import main

if __name__ == "__main__":
    try:
        main()
    finally:
        # `python -m` dies by SIGINT if an interrupt ended the last string that it ran, even one
        # that was handled. An import that makes a named tuple runs such a string.
        exec("")
