import sys

from myosphere import main

sys.exit(main())
