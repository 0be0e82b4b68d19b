exports_files(["upload_server.py"])
