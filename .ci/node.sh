# shellcheck shell=bash
# Source this as root. `install_packages FOLDER` installs npm if it is missing, then the folder's packages.

install_packages() {
    if ! command -v npm >/dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends nodejs npm
    fi
    # package.json pins its versions, so there is no lock file.
    (cd "$1" && npm install --no-package-lock --no-audit --no-fund --ignore-scripts)
}
