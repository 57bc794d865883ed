from django.urls import include, path

from core.plants.views import audit, equipment, people, plants

app_name = "plants"

of_a_plant = [
    path("settings/", plants.settings, name="settings"),
    path("equipment/", equipment.listing, name="equipment"),
    path("equipment/new/", equipment.edit, name="equipment-add"),
    path("equipment/<int:pk>/", equipment.edit, name="equipment-edit"),
    path("equipment/<int:pk>/remove/", equipment.remove, name="equipment-remove"),
    path("people/", people.listing, name="people"),
    path("people/<int:pk>/reset-password/", people.reset_password, name="reset-password"),
    path("roles/<int:pk>/withdraw/", people.withdraw, name="withdraw-role"),
    path("tokens/", people.token_list, name="tokens"),
    path("tokens/<int:pk>/revoke/", people.revoke_token, name="revoke-token"),
    path("audit/", audit.trail, name="audit"),
]
urlpatterns = [
    path("new-plant/", plants.create, name="create"),
    path("plants/<slug:code>/", include(of_a_plant)),
]
