from django.urls import path

from reviews.accounts.views import passwords, profile, signing_in, users

app_name = "accounts"

urlpatterns = [
    path("accounts/login/", signing_in.sign_in, name="login"),
    path("accounts/login/code/", signing_in.code, name="code"),
    path("accounts/logout/", signing_in.sign_out, name="logout"),
    path("accounts/setup/<str:key>/", passwords.first_administrator, name="first_administrator"),
    path("accounts/password/", passwords.change, name="change_password"),
    path("accounts/password/forgotten/", passwords.forgotten, name="forgotten"),
    path("accounts/password/<str:uidb64>/<str:token>/", passwords.choose, name="choose_password"),
    path("accounts/profile/", profile.profile, name="profile"),
    path("accounts/two-step/", profile.two_step, name="two_step"),
    path("accounts/tokens/", profile.own_tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", profile.revoke_token, name="revoke_token"),
    path("users/", users.users, name="users"),
    path("users/add/", users.add, name="add_user"),
    path("users/<int:pk>/", users.user, name="user"),
    path("users/<int:pk>/deactivate/", users.deactivate, name="deactivate"),
    path("users/<int:pk>/reactivate/", users.reactivate, name="reactivate"),
    path("users/<int:pk>/reset-two-step/", users.reset_two_step, name="reset_two_step"),
]
