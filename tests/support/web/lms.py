"""An LMS on loopback that follows the LTI specifications, and a visitor who comes from it."""

import html
import json
import re
import secrets
import threading
import time
from datetime import datetime
from functools import cache
from urllib.parse import parse_qsl, urlsplit

import jwt
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, abort, request
from jwt.algorithms import RSAAlgorithm
from werkzeug.serving import make_server

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
GRADEBOOK = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
ROLES = "http://purl.imsglobal.org/vocab/lis/v2/"
ISSUER, CLIENT = "https://lms.example.edu", "client-1"


@cache
def key(name):
    return rsa.generate_private_key(65537, 2048)


def person(number, role="membership#Learner", **more):
    return {
        "sub": f"user-{number}",
        "name": f"Student {number}",
        "email": f"{number}@example.edu",
        f"{CLAIM}lis": {"person_sourcedid": str(number)},
        f"{CLAIM}roles": [ROLES + role],
        **more,
    }


class Lms:
    def __init__(self):
        self.tool, self.key_name, self.audience = "", "first", None
        self.visitor = {}  # who is signed in to it
        self.gradebook, self.posts, self.key_fetches = {}, [], 0
        self.refusal = lambda score: None  # gives a status
        self.access_tokens, self._assertions = set(), set()
        site = Flask(__name__)
        site.get("/course")(self._course)
        site.get("/authorize")(self._authorize)
        site.get("/keys")(self._keys)
        site.post("/token")(self._token)
        site.post("/columns/<column>/lineitem/scores")(self._scores)
        self._server = make_server("127.0.0.1", 0, site, threaded=True)
        self.url = f"http://localhost:{self._server.port}"  # to a browser, another site than 127.0.0.1
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        self._server.shutdown()

    def registration(self):
        addresses = {"login_url": "authorize?site=1", "keys_url": "keys", "token_url": "token"}
        return {name: f"{self.url}/{path}" for name, path in addresses.items()} | {
            **{"issuer": ISSUER, "client_id": CLIENT},
            **{"deployments": ["deployment-1"], "activities": ["activity-1"]},
        }

    def login_form(self):
        target = f"{self.tool}/lti/launch"
        hints = {"login_hint": "a hint", "lti_message_hint": '{"a": "b&c"}'}
        return {"iss": ISSUER, "client_id": CLIENT, "target_link_uri": target, **hints}

    def claims(self, nonce, visitor):
        """A claim that `visitor` sets to None is left out."""
        now = int(time.time())
        usual = {
            **{"iss": ISSUER, "aud": CLIENT, "iat": now, "exp": now + 60, "nonce": nonce},
            f"{CLAIM}message_type": "LtiResourceLinkRequest",
            f"{CLAIM}version": "1.3.0",
            f"{CLAIM}deployment_id": "deployment-1",
            f"{CLAIM}target_link_uri": f"{self.tool}/lti/launch",
            f"{CLAIM}resource_link": {"id": "activity-1"},
            GRADEBOOK: {"scope": [SCOPE], "lineitem": f"{self.url}/columns/7/lineitem?type_id=3"},
        }
        return {name: value for name, value in (usual | visitor).items() if value is not None}

    def sign(self, claims):
        return jwt.encode(claims, key(self.key_name), "RS256", {"kid": self.key_name})

    def score(self, number, column="7"):
        last = self.gradebook.get((column, f"user-{number}"), {})
        return last.get("scoreGiven", last.get("gradingProgress"))

    def _course(self):
        return '<iframe name="tool"></iframe>' + _posting(f"{self.tool}/lti/login", self.login_form())

    def _authorize(self):
        fixed = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
        }
        echoed = {name: self.login_form()[name] for name in ("client_id", "login_hint", "lti_message_hint")}
        wanted = {**fixed, **echoed, "redirect_uri": f"{self.tool}/lti/launch", "site": "1"}
        if any(request.args.get(name) != value for name, value in wanted.items()):
            abort(400)
        token = self.sign(self.claims(request.args["nonce"], self.visitor))
        return _posting(wanted["redirect_uri"], {"state": request.args["state"], "id_token": token}, "_self")

    def _keys(self):
        self.key_fetches += 1
        return {"keys": [RSAAlgorithm.to_jwk(key(self.key_name).public_key(), True) | {"kid": self.key_name}]}

    def _token(self):
        form = request.form
        published = jwt.PyJWKSet.from_dict(requests.get(f"{self.tool}/lti/keys", timeout=30).json())
        own = published[jwt.get_unverified_header(form["client_assertion"])["kid"]]
        checks = {"audience": self.audience or f"{self.url}/token", "issuer": CLIENT, "subject": CLIENT}
        try:
            claims = jwt.decode(form["client_assertion"], own, options={"require": ["exp", "iat"]}, **checks)
        except jwt.PyJWTError:
            return {"error": "invalid_client"}, 400
        if (form["grant_type"], form["scope"]) != ("client_credentials", SCOPE) or claims[
            "jti"
        ] in self._assertions:
            abort(400)
        self._assertions.add(claims["jti"])
        self.access_tokens.add(token := secrets.token_hex())
        return {"access_token": token, "token_type": "bearer", "expires_in": 3600, "scope": SCOPE}

    def _scores(self, column):
        if request.authorization.token not in self.access_tokens:
            abort(401)
        if request.content_type != "application/vnd.ims.lis.v1.score+json" or request.args["type_id"] != "3":
            abort(415)
        self.posts.append(score := json.loads(request.data))
        if status := self.refusal(score):
            return {"error": "made-up trouble"}, status
        before = self.gradebook.get((column, score["userId"]))
        if before and datetime.fromisoformat(score["timestamp"]) <= datetime.fromisoformat(
            before["timestamp"]
        ):
            abort(409)
        self.gradebook[column, score["userId"]] = score
        return "", 204


def _posting(address, fields, target="tool"):
    inputs = "".join(f'<input type="hidden" name="{k}" value="{html.escape(v)}">' for k, v in fields.items())
    return f'<form method="post" action="{address}" target="{target}">{inputs}</form>{_SUBMIT}'


_SUBMIT = "<script>document.forms[0].submit()</script>"


class Visit:
    """A browser that has begun a login, and has been sent on to the LMS."""

    def __init__(self, lms):
        self.lms = lms
        answer = requests.post(f"{lms.tool}/lti/login", lms.login_form(), allow_redirects=False, timeout=30)
        assert answer.status_code == 303, answer.text
        self.address, self.cookie = answer.headers["Location"], answer.headers["Set-Cookie"].split(";")[0]
        self.state, self.nonce = map(dict(parse_qsl(urlsplit(self.address).query)).get, ("state", "nonce"))

    def token(self, visitor):
        self.lms.visitor = visitor
        return re.search(r'name="id_token" value="(.+?)"', requests.get(self.address, timeout=30).text)[1]

    def post(self, token):
        form, headers = {"state": self.state, "id_token": token}, {"Cookie": self.cookie}
        address = f"{self.lms.tool}/lti/launch"
        return requests.post(address, form, headers=headers, allow_redirects=False, timeout=30)

    def launch(self, visitor):
        return self.post(self.token(visitor))
